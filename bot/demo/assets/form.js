// A form, as Slack would open it. The server checks it, and each error goes beside its field.
import { button, byId, element } from "./dom.js";

export function openForm(form, submit) {
  const dialog = byId("form");
  const fields = form.fields.map(field);
  const onsubmit = async (event) => {
    event.preventDefault();
    const result = await submit(Object.fromEntries(new FormData(event.target)));
    if (result && !result.errors) return dialog.close();
    for (const { name } of form.fields) {
      byId(`error-${name}`).textContent = result?.errors[name] ?? "";
      byId(`field-${name}`).setAttribute("aria-invalid", Boolean(result?.errors[name]));
    }
    dialog.querySelector("[aria-invalid=true]")?.focus();
  };
  dialog.replaceChildren(
    element(
      "form",
      { onsubmit },
      element("h2", { id: "form-title" }, form.title),
      form.note && element("p", {}, form.note),
      ...fields,
      element("p", { className: "buttons" }, button("Cancel", () => dialog.close()), element("button", { className: "primary" }, form.submit)),
    ),
  );
  dialog.showModal();
}

function field({ name, label, options, initial, required, hint }) {
  const choices = [{ label: required ? "Choose…" : "None", value: "" }, ...options];
  const input = options.length
    ? element("select", {}, ...choices.map((choice) => element("option", { value: choice.value }, choice.label)))
    : element("input", { autocomplete: "off" });
  Object.assign(input, { id: `field-${name}`, name, value: initial });
  input.setAttribute("aria-describedby", `error-${name}`);
  return element(
    "div",
    { className: "field" },
    element("label", { htmlFor: input.id }, label, !required && element("small", {}, " (optional)")),
    input,
    element("p", { id: `error-${name}`, className: "error" }),
    hint && element("small", {}, hint),
  );
}
