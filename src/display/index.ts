export { catalogueBundle, catalogueText } from "./catalogue.js";
export { sessionBundle, sessionText } from "./session.js";
export { escapeHtml, htmlOutput, htmlTable, htmlWarnings, textTable } from "./table.js";
export type { MimeBundle, Table, TableColumn, TableRow } from "./table.js";
