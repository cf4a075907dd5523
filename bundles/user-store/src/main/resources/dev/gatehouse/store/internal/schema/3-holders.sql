-- The names of the users, groups and roles that hold a grant, a resource, an origin or a token.
-- They outlast the entry's own row, and tell its return from another entry with the same id.
CREATE TABLE gh_holder (
  c_topic ${word} NOT NULL,
  c_id ${text} NOT NULL,
  c_name ${text},
  c_missing ${long},
  PRIMARY KEY (c_topic, c_id)
)${options};
CREATE INDEX gh_ix_holder_missing ON gh_holder (c_missing);

-- Restoring an older dump leaves this table behind, with names that no longer apply.
DELETE FROM gh_holder;
