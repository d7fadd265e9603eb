// Runs in the extension's own world of every frame that Plume may record, before the page's scripts.
import { startDevtoolsRelay } from './devtools/relay';
import { answerPageMessages } from './page/page-messages';
import { PageRecording } from './page/page-recording';
import { createServices } from './page/services';
import { startPagePlayer } from './replay/page-player';

const services = createServices();
answerPageMessages(services, new PageRecording(services));
startPagePlayer(services);
startDevtoolsRelay(services);
