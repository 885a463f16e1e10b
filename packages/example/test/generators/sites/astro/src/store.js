export const store = { visits: 0 };
console.log("store ran");
