// Runs in the page's own world, before its scripts.
import { reportPageCalls } from './page/page-calls';

reportPageCalls();
