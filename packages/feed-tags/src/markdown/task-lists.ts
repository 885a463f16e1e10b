import type { MarkdownIt } from "markdown-it";

/** List items that start with `[ ]` or `[x]`. */
export function taskLists(md: MarkdownIt): void {
  md.core.ruler.before("inline", "task_lists", ({ tokens }) => {
    for (const [index, item] of tokens.entries()) {
      const text = item.type === "list_item_open" ? tokens[index + 2] : undefined;
      const box = text?.type === "inline" ? /^\[([ x])\]\s+/i.exec(text.content) : null;
      if (!text || !box) continue;
      item.attrJoin("class", "task-list-item");
      const input = `<input type="checkbox" class="task-list-item-checkbox" disabled${box[1] === " " ? "" : " checked"}>`;
      text.content = input + text.content.slice(box[0].length);
    }
  });
}
