function overlay(text, position, edge) {
  const element = document.createElement("div");
  element.className = "overlay";
  element.textContent = text;
  Object.assign(element.style, { position, [edge]: 0 });
  return element;
}

/** Does what the bookmarklet undoes. */
export function spoilPage() {
  document.body.prepend(overlay("This is better in our app!", "sticky", "top"));
  document.body.append(overlay("Subscribe to keep scrolling.", "fixed", "bottom"));
  document.documentElement.style.overflow = "hidden";
}
