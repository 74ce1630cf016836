// The theme ranks by word beginnings, so "use" would put "uses format" above the term of that name.
// This moves a page to the top if the query is one of its tags: a label, a notation or a CURIE.
window.Worker = class extends Worker {
  constructor(address) {
    super(address);
    const RESULT = 3;
    const key = (text) => text.toLowerCase().replace(/<\/?mark>|&#?\w+;|[^\p{L}\p{N}]/gu, "");
    this.queries = [];
    // Added before the theme's own listener, which therefore sees the new order.
    this.addEventListener("message", ({ data: message }) => {
      if (message.type !== RESULT) return;
      const wanted = key(this.queries.shift());
      const named = (hits) => hits.some((hit) => hit.tags?.some((tag) => key(tag) === wanted));
      message.data.items.sort((a, b) => named(b) - named(a));
    });
  }

  postMessage(message) {
    const QUERY = 2;
    if (message.type === QUERY) this.queries.push(message.data);
    super.postMessage(message);
  }
};
