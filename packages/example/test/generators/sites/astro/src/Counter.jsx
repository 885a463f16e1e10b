import { useState } from "react";
export default function Counter() {
  const [n, s] = useState(0);
  return (
    <button id="count" onClick={() => s(n + 1)}>
      Picked {n} tomatoes
    </button>
  );
}
