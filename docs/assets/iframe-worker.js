// Browsers start no worker for a page opened from disk. There, search runs in a hidden frame.
if (location.protocol === "file:") {
  window.Worker = class extends EventTarget {
    constructor(address) {
      super();
      // Indexing blocks the page for a moment, so it waits until the reader turns to search.
      const input = document.querySelector(".md-search__input");
      const wanted = new Promise((resolve) => {
        input.addEventListener("focus", resolve);
        if (document.activeElement === input) resolve();
      });
      this.scope = wanted.then(() => this.start(new URL(address, location.href)));
    }

    start(address) {
      return new Promise((resolve) => {
        const frame = Object.assign(document.createElement("iframe"), { hidden: true, srcdoc: "" });
        frame.onload = () => {
          const scope = frame.contentWindow;
          scope.postMessage = (data) => this.dispatchEvent(new MessageEvent("message", { data }));
          const script = scope.document.createElement("script");
          script.src = address;
          script.onload = () => resolve(scope);
          scope.document.head.append(script);
        };
        document.body.append(frame);
      });
    }

    postMessage(data) {
      this.scope.then((scope) => scope.dispatchEvent(new MessageEvent("message", { data })));
    }
  };
}
