-- How a login was opened, and from where.
ALTER TABLE gh_token ADD c_method ${text};
ALTER TABLE gh_token ADD c_address ${text};

-- Each user's last login. c_username tells a user whom SQL reloads from another with the same id.
CREATE TABLE gh_last_login (
  c_userid ${text} NOT NULL PRIMARY KEY,
  c_username ${text},
  c_time ${long} NOT NULL,
  c_method ${text} NOT NULL,
  c_address ${text}
)${options};

-- The names in the audit log that the directory and the catalog cannot give: those that entries
-- had before c_until, and those of service tokens and applications. c_folded is for searching.
CREATE TABLE gh_audit_name (
  c_seq ${identity} PRIMARY KEY,
  c_kind ${word} NOT NULL,
  c_id ${text} NOT NULL,
  c_name ${text} NOT NULL,
  c_folded ${text} NOT NULL,
  c_until ${long} NOT NULL
)${options};

CREATE INDEX gh_ix_audit_name_id ON gh_audit_name (c_id);
CREATE INDEX gh_ix_audit_name_folded ON gh_audit_name (c_folded);
CREATE INDEX gh_ix_audit_name_until ON gh_audit_name (c_until);

-- With the id and the time in the index, finding and counting an actor's events reads no row.
CREATE INDEX gh_ix_audit_actor ON gh_audit (c_actor, c_id, c_time);

-- Restoring an older dump leaves both tables behind, with rows that no longer apply.
DELETE FROM gh_last_login;
DELETE FROM gh_audit_name;

INSERT INTO gh_last_login (c_userid, c_time, c_method)
SELECT a.c_target, a.c_time, SUBSTR(a.c_action, 7)
FROM gh_audit a JOIN (
  SELECT MAX(c_id) AS c_id FROM gh_audit
  WHERE c_action LIKE 'login.%' OR c_action = 'user.delete' GROUP BY c_target
) latest ON latest.c_id = a.c_id
WHERE a.c_action <> 'user.delete';

-- The events up to this one have yet to be read for names.
DELETE FROM gh_counter WHERE c_name = 'UNNAMED';
INSERT INTO gh_counter (c_name, c_value) SELECT 'UNNAMED', COALESCE(MAX(c_id), 0) FROM gh_audit;
