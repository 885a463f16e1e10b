import s from "./a.module.css";
import Lazy from "../Lazy";
export default function P() {
  return (
    <main>
      <h1 className={s.t}>About</h1>
      <Lazy />
    </main>
  );
}
