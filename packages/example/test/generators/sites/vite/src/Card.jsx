import s from "./Card.module.css";
export default ({ children }) => <div className={s.card}>{children}</div>;
