/** The answers of the routes that map a file's columns. */
declare namespace Api {
  interface CellProblem {
    code: string;
  }
  interface ImportReport {
    approval: string | null;
  }
  interface ImportMapping {
    sheet: string | null;
    columns: Record<string, string>;
    enabledWords: string[];
    disabledWords: string[];
  }
  interface SavedMappings {
    mappings: Record<string, ImportMapping>;
  }
  interface SheetPreview {
    sheet: string | null;
    table: string | null;
    columns: { header: string; field: string | null; samples: string[] }[];
  }
}
