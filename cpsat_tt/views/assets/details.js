// A block is only as high as its lesson is long. A click shows all that it has to say.

import { capitalised, h } from "./dom.js";

/** A copy of a block that is as large as it needs, with the lines that no grid has room for. @param {HTMLElement} block */
export function lessonDetails(block) {
  const kinds = ["elective", "gone", "changed"].filter((kind) => block.classList.contains(kind));
  const style = { "--hue": block.style.getPropertyValue("--hue") };
  const more = block.dataset.more?.split("\n").map((line) => h("p", null, line));
  return h("div", { class: ["details", ...kinds].join(" "), style }, [...block.children].map((child) => child.cloneNode(true)), more);
}

function showDetails({ words }, block) {
  const close = h("button", { onclick: () => dialog.close() }, capitalised(words.close));
  const dialog = h(
    "dialog",
    {
      class: "about",
      "aria-label": block.querySelector("strong").textContent,
      onclick: ({ target }) => target === dialog && dialog.close(), // which is the backdrop
      onclose: () => dialog.remove(),
    },
    h("div", null, lessonDetails(block), close),
  );
  document.body.append(dialog);
  dialog.showModal();
}

/** Lets every lesson within an element be opened, by pointer or keyboard. */
export function withDetails(instance, element) {
  for (const block of element.querySelectorAll(".lesson")) {
    Object.assign(block, { tabIndex: 0, onclick: () => showDetails(instance, block) });
    block.setAttribute("role", "button");
    block.addEventListener("keydown", (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      block.click();
    });
  }
  return element;
}
