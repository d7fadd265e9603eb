import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { html } from '../support/plume';

export const TOKEN = 'q3Zr-8kXb1N_vYw0LpTd5HsMe7JcAg2UoRf9iKxB4nE';
export const PASSWORD = 'made-up-Pa55';

/** A page whose scripts say what happened in `#out`, which a flow can assert on. */
const page = (body: string) =>
  html(
    `${body}<p id="out"></p><script>const say = (text) => (document.getElementById('out').textContent = text)</script>`,
  );

const PAGES: Record<string, string> = {
  '/clicks': page(`
    <p id="chore" ondblclick="rename.hidden = false">Sweep</p>
    <button id="rename" hidden onclick="say('renamed')">Rename</button>
    <p id="folder" oncontextmenu="menu.hidden = false; return false">Sent</p>
    <button id="menu" hidden onclick="say(out.textContent + ' emptied')">Empty</button>
    <p id="tag" onauxclick="say(out.textContent + ' closed')">Tag</p>
    <p id="row" onclick="event.shiftKey && say(out.textContent + ' ranged')">Row</p>
    <button id="plus" onclick="say(out.textContent + ' +')">Plus</button>
    <button id="both" onclick="this.title += 1" ondblclick="say(out.textContent + ' ' + this.title)">Both</button>`),
  '/popover': page(`
    <h1 id="outside">Projects</h1>
    <button id="more" popovertarget="actions">More</button>
    <div id="actions" popover><button id="ask" command="show-modal" commandfor="sure">Remove</button></div>
    <dialog id="sure"><form method="dialog"><button id="yes" onclick="say('removed')">Yes</button></form></dialog>`),
  '/picker': page(`
    <label>Note <input id="note" onfocus="this.className = 'focused'"></label>
    <label>Day <input id="day" readonly onfocus="calendar.className = 'open'"></label>
    <style>#calendar:not(.open) { display: none }</style>
    <div id="calendar"><button id="third" onclick="say('third'); calendar.className = ''">3</button></div>`),
  '/list': page(`
    <label>City <input id="city"></label><ul id="cities"><li>Lima</li><li>Linz</li></ul>
    <label>Guests <input id="guests" onpaste="say(out.textContent + ' ' + event.clipboardData.getData('text')); return false"></label>
    <label>Last year <input id="source" readonly value="Ada,Bo"></label>
    <script>
      let at = -1;
      city.onkeydown = ({ key }) => {
        if (key === 'ArrowDown') cities.children[++at].className = 'active';
        if (key === 'Enter') say(cities.children[at].textContent);
      };
    </script>`),
  '/editor': page(`
    <button id="italic" onmousedown="return false" onclick="document.execCommand('italic')">Italic</button>
    <div id="area" contenteditable style="min-height: 3em"></div>
    <button id="publish" onclick="say(area.innerHTML)">Publish</button>`),
  '/tabs': page(`
    <a id="plain" href="/report">Report</a>
    <form action="/report" target="_blank"><label>Year <input id="year" name="year"></label><button id="print">Print</button></form>
    <button id="stay" onclick="say('stayed')">Stay</button>`),
  '/report': page(`<button id="approve" onclick="say('approved' + location.search)">Approve</button>`),
  '/rules': page(`<a id="on" href="/early">On</a>
    <script type="speculationrules">{"prerender": [{"urls": ["/early"]}]}</script>`),
  '/early': page(`<script>if (document.prerendering) localStorage.prerendered = 'yes'</script>
    <h1>Early</h1>`),
  '/rooms/612': page('<h1>Lobby</h1>'),
  '/orders': page('<form method="post" action="/orders"><button id="order">Order</button></form>'),
  '/staff': page(`<button id="purge" onclick="say('purged')">Purge</button>`),
  '/log-in': page('<a id="mailbox" href="/dev/mailbox">the mailbox page</a>'),
  '/dev/mailbox': page(`<a id="link" href="/log-in/${TOKEN}">http://localhost/log-in/${TOKEN}</a>`),
  [`/log-in/${TOKEN}`]: page(
    `<form method="post" action="/orders"><input type="hidden" name="user[token]" value="${TOKEN}"><button id="confirm">Confirm</button></form>`,
  ),
};
const REDIRECTS: Record<string, string> = { '/': '/rooms', '/rooms': '/rooms/612' };

export interface Site {
  url: string;
  /** The status of the answer to a POST. */
  postStatus: number;
  close(): Promise<void>;
}

/** Plain pages, with the redirects, statuses and basic authentication that the demo app does not have. */
export async function startSite(): Promise<Site> {
  const server = createServer(({ url = '/', method, headers }, response) => {
    const [path = ''] = url.split('?');
    const isLetIn = path !== '/staff' || headers.authorization === `Basic ${btoa(`staff:${PASSWORD}`)}`;
    const status = !isLetIn
      ? 401
      : REDIRECTS[path]
        ? 302
        : !PAGES[path]
          ? 404
          : method === 'POST'
            ? site.postStatus
            : 200;
    if (REDIRECTS[path]) response.setHeader('location', REDIRECTS[path]);
    if (!isLetIn) response.setHeader('www-authenticate', 'Basic realm="Staff"');
    response
      .writeHead(status, { 'content-type': 'text/html' })
      .end(status === 200 ? PAGES[path] : html(`Status ${status}`));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    postStatus: 200,
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return site;
}
