// The bundler strips types itself, which is quick. `npm run typecheck` checks them.
module.exports = {
  resolve: { extensionAlias: { ".js": [".js", ".ts"] } },
  module: {
    rules: [
      {
        test: /\.ts$/,
        loader: "builtin:swc-loader",
        options: { jsc: { parser: { syntax: "typescript" }, target: "es2022" } },
      },
    ],
  },
};
