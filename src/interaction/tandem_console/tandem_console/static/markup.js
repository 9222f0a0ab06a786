// Draws the elements of `tandem_console.markup`. Vue changes only what differs from last time.

import { h, render } from "../vendor/vue.js";

export function draw(element, container, panel) {
  render(element && build(element, panel), container);
}

function build(element, panel) {
  if (typeof element === "string") return element;
  const [tag, attributes, children, does] = element;
  const props = {};
  for (const [name, value] of Object.entries(attributes)) {
    // With ^ it is set as an attribute, and can never be a property such as innerHTML.
    props[name === "key" || name === "style" ? name : `^${name}`] = value;
  }
  if (does && tag === "form") props.onSubmit = (event) => submit(event, panel, ...does);
  else if (does) props.onClick = (event) => click(event.currentTarget, panel, does);
  return h(tag, props, children.map((child) => build(child, panel)));
}

async function click(target, panel, does) {
  target.ariaBusy = "true";
  await panel.call(...does);
  target.ariaBusy = null;
}

async function submit(event, panel, action, values) {
  event.preventDefault();
  const form = event.currentTarget;
  const fields = Object.fromEntries(new FormData(form));
  if ("clears" in form.dataset) form.reset();
  if (await panel.call(action, { ...values, ...fields })) {
    if (form.popover) form.hidePopover();
    return;
  }
  for (const [name, typed] of Object.entries(fields)) form.elements[name].value ||= typed;
}
