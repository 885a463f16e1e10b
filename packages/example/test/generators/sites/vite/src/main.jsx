import { lazy, Suspense, useState, useEffect } from "react";
import { createRoot } from "react-dom/client";
import "./main.css";
import leaf from "./leaf.png";
import Counter from "./Counter.jsx";
const About = lazy(() => import("./About.jsx")),
  Guide = lazy(() => import("./Guide.jsx"));
function App() {
  const [p, go] = useState(location.hash),
    [w, sw] = useState("");
  useEffect(() => {
    onhashchange = () => go(location.hash);
    const k = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    k.onmessage = (e) => sw(e.data);
    k.postMessage(6);
  }, []);
  return (
    <main>
      <nav>
        <a href="#/">Home</a> <a href="#/about">About</a> <a href="#/guide">Guide</a>
      </nav>
      <img src={leaf} />
      <img src="/logo.svg" />
      <Counter />
      <p>Worker says {w}</p>
      <Suspense fallback="...">{p == "#/about" ? <About /> : p == "#/guide" ? <Guide /> : <h1>Home</h1>}</Suspense>
    </main>
  );
}
createRoot(document.getElementById("root")).render(<App />);
