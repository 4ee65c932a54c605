// npm run setup
import { main } from "./steps/project.mjs";
import { setup, TEST_PACKAGES } from "./steps/setup.mjs";

await main(async () => {
  await setup(TEST_PACKAGES);
  console.log('Ready. "npm start" opens JupyterLab.');
});
