import Card from "./Card.jsx";
export default () => (
  <Card>
    <h1>Guide to soil</h1>
  </Card>
);
