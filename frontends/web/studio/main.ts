// The studio's controls: choosing, opening, saving, sharing and publishing a base.
import {examples} from "built:library";
import {button, type Child, download, fill, make, part} from "../../page/dom.js";
import type {File} from "../package/engine.js";
import {
  draft,
  drafts,
  dropDraft,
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

const packed = part("engine").textContent ?? "";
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
  const files = examples.find((each) => each.files[0].path === id)?.files;
  return files && {id, files, isExample: true};
}

function listProjects(): void {
  const kept = drafts();
  const isKept = kept.some(({id}) => id === bench.project.id);
  const own = isKept || bench.project.isExample ? kept : [...kept, bench.project];
  const group = (label: string, options: HTMLOptionElement[]) =>
    options.length > 0 && Object.assign(make("optgroup", "", ...options), {label});
  const labelOf = ({files: [{path, content}]}: Project) => `${path} (${String(content).split("\n").length} lines)`;
  fill(
    picker,
    group(
      "Your drafts",
      own.map((each) => new Option(labelOf(each), each.id)),
    ),
    group(
      "Examples",
      examples.map(({title, files}) => new Option(title, files[0].path)),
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

function save(): void {
  const {path, content} = bench.shown;
  download(path.slice(path.lastIndexOf("/") + 1), content as BlobPart, "application/octet-stream");
}

async function share(): Promise<void> {
  const link = await linkTo(bench.project);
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
  const {site, warning} = await bench.publish(JSON.parse(part("blank").textContent ?? "").replace("<!--engine-->", () => packed));
  const name = bench.project.files[0].path.replace(/^.*\/|\.[^.]*$/g, "") + ".html";
  download(name, site, "text/html");
  say(`${name} is the whole interview, for any web host. Note that ${warning}.`);
}

picker.onchange = () => open(draft(picker.value) ?? example(picker.value) ?? bench.project);
onClick("new-base", () => open(newProject([{path: "new.rules", content: NEW_BASE}]), true));
onClick("open-base", () => part("base-files").click());
onClick("add-file", () => part("more-files").click());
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
    bench.change(withFiles(bench.project.files, chosen));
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
