// Runs in the page's own world, before its scripts. It is kept small and does nothing for other sockets.
import { installTap } from './tap/install';

installTap();
