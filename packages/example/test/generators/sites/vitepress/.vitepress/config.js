export default {
  title: "Balcony",
  themeConfig: {
    logo: "/logo.svg",
    search: { provider: "local" },
    sidebar: [
      { text: "Home", link: "/" },
      { text: "About", link: "/about" },
      { text: "Guide", link: "/guide" },
    ],
  },
};
