// Strings become text nodes, so nothing that a person typed is ever read as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const byId = (id) => document.getElementById(id);

export const button = (label, onclick, className = "") => element("button", { type: "button", className, onclick }, label);
