import Link from "next/link";
import Markdown from "react-markdown";
import "./main.css";
export const metadata = { title: "Balcony", icons: "/logo.svg" };
export default function L({ children }) {
  return (
    <html lang="en">
      <body>
        <nav>
          <Link href="/">Home</Link> <Link href="/about/">About</Link> <Link href="/guide/">Guide</Link>
        </nav>
        <div>{children}</div>
        <footer>
          <Markdown>{"Made on a balcony.\n\nWrite to us."}</Markdown>
        </footer>
      </body>
    </html>
  );
}
