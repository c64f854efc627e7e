-- What the questions share. Like them, it runs unchanged on DuckDB and on Spark, and needs two views:
--   entries     the rows of all exports, with their disk and date
--   parameters  one row, with a column for each parameter

CREATE TEMPORARY VIEW exports AS
SELECT DISTINCT disk, date FROM entries;

-- Each disk as its newest export has it.
CREATE TEMPORARY VIEW latest AS
SELECT entries.*
FROM entries
JOIN (SELECT disk, max(date) AS date FROM exports GROUP BY disk) newest
  ON entries.disk = newest.disk AND entries.date = newest.date;

-- The same with each file once, under the first of its names. Without a companion file, each name counts, by its length.
CREATE TEMPORARY VIEW space AS
SELECT disk, path, extension, type, owner, coalesce(disk_bytes, size_bytes) AS used_bytes
FROM (
  SELECT latest.*,
    row_number() OVER (
      PARTITION BY disk, file_id, CASE WHEN file_id IS NULL THEN path END
      -- This is the order of a walk, which du follows too: it has data/f before data.old/f.
      ORDER BY replace(path, '/', chr(1))
    ) AS name_number
  FROM latest
) numbered
WHERE name_number = 1 OR file_id IS NULL;
