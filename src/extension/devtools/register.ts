import browser from 'webextension-polyfill';

void browser.devtools.panels.create('LiveView', '/icons/32.png', '/src/ui/devtools/panel.html');
