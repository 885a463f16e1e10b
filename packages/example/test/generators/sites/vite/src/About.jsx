import s from "./About.module.css";
import Card from "./Card.jsx";
export default () => (
  <Card>
    <h1 className={s.t}>About the balcony</h1>
  </Card>
);
