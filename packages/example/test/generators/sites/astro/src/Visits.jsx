import { useState } from "react";
import { store } from "./store.js";
export default function V({ children }) {
  const [n, s] = useState(0);
  return (
    <div>
      <button id="visits" onClick={() => s(store.visits)}>
        Visits {n}
      </button>{" "}
      {children}
    </div>
  );
}
