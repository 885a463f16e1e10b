import { useState } from "react";

export default function Home() {
  const [count, setCount] = useState(0);
  return (
    <main>
      <h1>Home</h1>
      <p>{"Text   with\n  runs"}</p>
      <button id="count" onClick={() => setCount(count + 1)}>
        Picked {count} tomatoes
      </button>
    </main>
  );
}
