// The recorder, the player and the panel's relay. The worker adds this script to a page when one of them is needed.
import { startDevtoolsRelay } from './devtools/relay';
import { answerPageMessages } from './page/page-messages';
import { PageRecording } from './page/page-recording';
import { residentOfPage } from './page/resident';
import { createServices } from './page/services';
import { startPagePlayer } from './replay/page-player';

const resident = residentOfPage();
resident.startEngine((isNewDocument) => {
  const services = createServices(resident);
  answerPageMessages(services, new PageRecording(services, isNewDocument));
  startPagePlayer(services);
  startDevtoolsRelay(services);
});
