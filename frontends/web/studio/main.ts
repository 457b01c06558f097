// The studio's controls: choosing, opening, saving, sharing and publishing a base.
import {examples} from "built:library";
import {button, type Child, download, fill, make, part} from "../../page/dom.js";
import type {File} from "../package/engine.js";
import {
  draft,
  drafts,
  dropDraft,
  filesIn,
  fromLink,
  isLink,
  lastOpened,
  linkTo,
  newProject,
  type Project,
  projectOf,
  withFiles,
} from "./projects.js";
import {Workbench} from "./workbench.js";

const FIRST_EXAMPLE = "automobile.rules";
const NEW_BASE = 'ask drooping "Are the leaves drooping?"\ngoal thirsty means "It needs water"\n\nif drooping then thirsty\n';
const LONG_LINK = 8000;
const LONGEST_LINK = 1000000; // Firefox opens no more.

const packed = {engine: part("engine").textContent ?? "", reader: part("reader").textContent ?? ""};
const picker = part("projects") as HTMLSelectElement;
const bench = new Workbench(packed, () => {
  listProjects();
  if (bench.isAtRisk) say("The browser cannot keep this draft. Save your files before you leave.");
});

function say(message: string, ...more: Child[]): void {
  fill(
    part("message"),
    make("p", "", message),
    ...more,
    button("Close", "link", () => fill(part("message"))),
  );
}

function onClick(id: string, action: () => unknown): void {
  part(id).onclick = () => attempt(action);
}

async function attempt(action: () => unknown): Promise<void> {
  fill(part("message"));
  try {
    await action();
  } catch (error) {
    say(String(error instanceof Error ? error.message : error).split("\n")[0]);
  }
}

function example(id: string): Project | undefined {
  const written = examples.find((each) => each.path === id)?.files;
  return written ? {id, files: filesIn(written), isExample: true} : undefined;
}

function listProjects(): void {
  const kept = drafts();
  const isKept = kept.some(({id}) => id === bench.project.id);
  const own = isKept || bench.project.isExample ? kept : [...kept, bench.project];
  const group = (label: string, options: HTMLOptionElement[]) =>
    options.length > 0 && Object.assign(make("optgroup", "", ...options), {label});
  const labelOf = ({id, files: [{path, content}]}: Project) =>
    `${/^title "(.*)"/m.exec(String(content))?.[1] ?? path} (${new Date(parseInt(id)).toLocaleString([], {dateStyle: "medium", timeStyle: "medium"})})`;
  fill(
    picker,
    group(
      "Your drafts",
      own.map((each) => new Option(labelOf(each), each.id)),
    ),
    group(
      "Examples",
      examples.map(({title, path}) => new Option(title, path)),
    ),
  );
  picker.value = bench.project.id;
  part("discard").hidden = !isKept;
}

const mayLeave = () => !bench.isAtRisk || confirm("The browser could not keep this draft. Leave it all the same?");

function open(project: Project, isNew = false): void {
  bench.keep();
  if (mayLeave()) {
    fill(part("message"));
    bench.open(project);
    if (isNew) bench.change(project.files);
    bench.keep();
  }
  listProjects();
}

async function chosenIn(input: HTMLInputElement): Promise<File[]> {
  const chosen = [...(input.files ?? [])];
  input.value = "";
  return Promise.all(
    chosen.map(async (file) => {
      const binary = {path: file.name, content: new Uint8Array(await file.arrayBuffer())};
      const {text} = JSON.parse(await bench.parser.call("decode", {}, [binary]));
      return text === undefined ? binary : {path: file.name, content: text};
    }),
  );
}

async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!isLink(fragment)) return;
  history.replaceState(history.state, "", location.href.split("#")[0]); // A reload is to show the draft.
  try {
    open(await fromLink(fragment), true);
  } catch {
    say("This link holds no base. It may have been cut off on its way; ask for the files instead.");
  }
}

function newPath(question: string, old: string): string | undefined {
  const path = prompt(question, old)?.trim();
  if (path !== old && bench.project.files.some((each) => each.path === path))
    throw new Error(`There is a file called ${path} already.`);
  return path === old ? undefined : path;
}

function save(): void {
  const {path, content} = bench.shown;
  download(path.slice(path.lastIndexOf("/") + 1), content as BlobPart, "application/octet-stream");
}

async function share(): Promise<void> {
  const link = await linkTo(bench.project);
  if (link.length > LONGEST_LINK)
    return say("With all its files, this base is too large for a link. Remove large pictures, or send the files.");
  const field = Object.assign(make("input", ""), {type: "text", readOnly: true, value: link, ariaLabel: "Link"});
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  say(
    [
      isCopied ? "The link is copied." : "Copy this link.",
      "It holds all the files, and no answers.",
      location.protocol === "file:"
        ? "As this studio is a file, others must put the part from # on after the address of their own."
        : "",
      link.length > LONG_LINK ? "It is long, and some mail programs may cut it." : "",
    ].join(" "),
    field,
  );
  field.select();
}

async function publish(): Promise<void> {
  const blank = JSON.parse(part("blank").textContent ?? "").replace("<!--engine-->", () => packed.engine);
  const {site, warning} = await bench.publish(blank).catch(() => {
    throw new Error("Nothing was published, as the base had errors. They are listed under the rules.");
  });
  const name = bench.project.files[0].path.replace(/^.*\/|\.[^.]*$/g, "") + ".html";
  download(name, site, "text/html");
  say(`${name} is the whole interview, for any web host. Note that ${warning}.`);
}

picker.onchange = () => open(draft(picker.value) ?? example(picker.value) ?? bench.project);
onClick("new-base", () => open(newProject([{path: "new.rules", content: NEW_BASE}]), true));
onClick("open-base", () => part("base-files").click());
onClick("add-file", () => part("more-files").click());
onClick("new-file", () => {
  const path = newPath("The name of the new file, such as rates.csv or questions.rules", "");
  if (!path) return;
  bench.change([...bench.project.files, {path, content: ""}]);
  bench.showFile(path);
});
onClick("rename-file", () => {
  const {shown} = bench;
  const path = newPath("The new name of this file", shown.path);
  if (!path) return;
  bench.change(bench.project.files.map((each) => (each === shown ? {...each, path} : each)));
  bench.showFile(path);
});
onClick("save-file", save);
onClick("format", () => bench.editor.format());
onClick("share", share);
onClick("publish", publish);
onClick("remove-file", () => {
  if (!confirm(`Remove ${bench.shown.path} from this draft?`)) return;
  bench.change(bench.project.files.filter((each) => each !== bench.shown));
  bench.showFile("");
});
onClick("discard", () => {
  if (!confirm("Discard this draft? What you have not saved will be lost.")) return;
  bench.keep();
  dropDraft(bench.project.id);
  open(example(bench.project.files[0].path) ?? (example(FIRST_EXAMPLE) as Project));
});
part("base-files").onchange = ({target}) =>
  attempt(async () => {
    const project = projectOf(await chosenIn(target as HTMLInputElement));
    if (project) open(project, true);
    else say("Choose a file of rules, together with the files that it names.");
  });
part("more-files").onchange = ({target}) =>
  attempt(async () => {
    const chosen = await chosenIn(target as HTMLInputElement);
    const files = withFiles(bench.project.files, chosen);
    const replaced = bench.project.files.filter((each) => !files.includes(each)).map(({path}) => path);
    if (replaced.length > 0 && !confirm(`Replace ${replaced.join(" and ")} in this draft?`)) return;
    bench.change(files);
    bench.showFile(bench.shown.path);
  });

for (const block of part("tutorial").querySelectorAll("pre")) {
  const content = block.textContent ?? "";
  const path = /^# (\S+\.rules)\n/.exec(content)?.[1];
  if (!path) continue;
  block.after(
    button(`Try ${path}`, "", () => {
      const same = drafts().find(({files}) => files[0].content === content);
      open(same ?? newProject([{path, content}]), !same);
      bench.views.select("interview").focus();
    }),
  );
}

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  save();
});
document.addEventListener("visibilitychange", () => bench.keep());
window.addEventListener("beforeunload", (event) => {
  bench.keep();
  if (bench.isAtRisk) event.preventDefault();
});
window.addEventListener("hashchange", openLink);

open(draft(lastOpened()) ?? example(lastOpened()) ?? (example(FIRST_EXAMPLE) as Project));
openLink();
