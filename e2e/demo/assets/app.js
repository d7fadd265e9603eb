/* global Phoenix, LiveView */

const Sortable = {
  mounted() {
    let dragged;
    const cardOf = (event) => event.target.closest('[draggable]');
    this.el.addEventListener('dragstart', (event) => {
      dragged = cardOf(event);
      event.dataTransfer?.setData('text/plain', dragged.textContent.trim());
    });
    this.el.addEventListener('dragend', () => (dragged = undefined));
    this.el.addEventListener('dragover', (event) => dragged && event.preventDefault());
    this.el.addEventListener('drop', (event) => {
      event.preventDefault();
      const onto = cardOf(event);
      if (!dragged || !onto || onto === dragged) return;
      this.pushEvent('reorder', { id: dragged.dataset.id, onto: onto.dataset.id });
    });
  },
};

window.liveSocket = new LiveView.LiveSocket('/live', Phoenix.Socket, {
  params: { _csrf_token: document.querySelector('meta[name="csrf-token"]').content },
  hooks: { Sortable },
  transport: document.documentElement.dataset.transport === 'longpoll' ? Phoenix.LongPoll : undefined,
});
window.liveSocket.disableDebug();
window.liveSocket.connect();
