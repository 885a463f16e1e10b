import Markdown from "react-markdown";
const text = `# Post

Growing **tomatoes** on a balcony
takes sun.

- Loam
- Perlite

That is all.`;
export default function P() {
  return (
    <article>
      <Markdown>{text}</Markdown>
    </article>
  );
}
