// A published page: the page of `serve`, with the engine and the base inside it.
import "../../page/app.js";
import {part} from "../../page/dom.js";
import {answerPage, Remote} from "./remote.js";

const {author, maxInstances, files, pictures} = JSON.parse(part("base").textContent ?? "");
const engine = new Remote({engine: part("engine").textContent ?? ""});
const source = {files, maxInstances};
engine.load(source);
answerPage(
  (route, request) => engine.ask(source, route, {...request, author}),
  (name) => pictures[name],
);

// A host on the same site needs no script. Any other is told the height, and nothing else.
if (window.parent !== window) {
  new ResizeObserver(() => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    window.parent.postMessage({hornbook: "height", height}, "*");
    try {
      Object.assign((window.frameElement as HTMLElement | null)?.style ?? {}, {boxSizing: "content-box", height: `${height}px`});
    } catch {
      // Safari throws where others give null.
    }
  }).observe(document.documentElement);
}
