-- What the entry that an event is about was called at that time.
ALTER TABLE gh_audit ADD c_name ${text};

-- Every entry as it was last recorded, one a line, spread over rows by its id.
CREATE TABLE gh_baseline (
  c_part INTEGER NOT NULL PRIMARY KEY,
  c_entries ${longText}
)${options};
