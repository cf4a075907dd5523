-- Events for listeners, many to a row. c_last numbers the row's last event, and is 0 until the
-- committed row has been given its place in the order.
CREATE TABLE gh_event (
  c_id ${identity} PRIMARY KEY,
  c_last ${long} NOT NULL,
  c_count INTEGER NOT NULL,
  c_time ${long} NOT NULL,
  c_nonce ${word} NOT NULL,
  c_actor ${text},
  c_lines ${longText}
)${options};
CREATE INDEX gh_ix_event_last ON gh_event (c_last);

-- The number of the last event that each listener has heard.
CREATE TABLE gh_listener (
  c_name ${text} NOT NULL PRIMARY KEY,
  c_heard ${long} NOT NULL,
  c_node ${text},
  c_failure ${longText}
)${options};

-- Restoring an older dump leaves both tables behind, and their numbers must not be used again.
INSERT INTO gh_counter (c_name, c_value) SELECT 'EVENT', COALESCE(MAX(n), 0)
  FROM (SELECT c_heard AS n FROM gh_listener UNION ALL SELECT c_last FROM gh_event) numbers;
