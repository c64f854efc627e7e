-- What appeared, vanished or changed between two dates? Parameters: since, until. On a date, a disk is as its last export
-- up to then has it. "suspect" is other content under the same size and time. A disk without two such exports has one row,
-- "not compared". One with files whose digests are missing or of two algorithms, or that may not have been seen for the
-- later export, has a row "content not compared".
WITH ends AS (
  SELECT disk,
    max(CASE WHEN date <= since THEN date END) AS old_date,
    max(CASE WHEN date <= until THEN date END) AS new_date
  FROM exports CROSS JOIN parameters
  GROUP BY disk
),
-- Two names that are not UTF-8 may have one path, and differ only in path_bytes.
compared AS (
  SELECT entries.*, coalesce(hex(path_bytes), '') AS spelling, date = new_date AS is_new
  FROM entries JOIN ends ON entries.disk = ends.disk
  WHERE old_date < new_date AND date IN (old_date, new_date)
),
pairs AS (
  SELECT coalesce(b.disk, a.disk) AS disk, coalesce(b.path, a.path) AS path, coalesce(b.spelling, a.spelling) AS spelling,
    a.size_bytes AS old_size_bytes, b.size_bytes AS new_size_bytes,
    CASE
      WHEN b.doubt = 'suspect' AND coalesce(a.doubt, '') <> 'suspect' THEN 'suspect'
      WHEN a.path IS NULL THEN 'appeared'
      WHEN b.path IS NULL THEN 'vanished'
      WHEN a.type <> b.type THEN 'changed'
      WHEN a.type = 'directory' THEN NULL
      WHEN a.size_bytes <> b.size_bytes OR a.modified <> b.modified THEN 'changed'
      WHEN a.algorithm = b.algorithm AND a.digest <> b.digest
        THEN CASE WHEN a.doubt = 'suspect' AND b.doubt IS NULL THEN 'changed' ELSE 'suspect' END
      WHEN b.doubt <> 'suspect' THEN 'content not compared'
      WHEN a.type = 'file' AND a.size_bytes > 0 AND NOT coalesce(a.algorithm = b.algorithm, false) THEN 'content not compared'
    END AS change
  FROM (SELECT * FROM compared WHERE NOT is_new) a
  FULL JOIN (SELECT * FROM compared WHERE is_new) b
    ON a.disk = b.disk AND a.path = b.path AND a.spelling = b.spelling
),
-- Without their paths, a disk's uncompared files fall together into one row.
differences AS (
  SELECT DISTINCT change, disk,
    CASE WHEN change <> 'content not compared' THEN path END AS path,
    CASE WHEN change <> 'content not compared' THEN spelling END AS spelling,
    CASE WHEN change <> 'content not compared' THEN old_size_bytes END AS old_size_bytes,
    CASE WHEN change <> 'content not compared' THEN new_size_bytes END AS new_size_bytes
  FROM pairs
  WHERE change IS NOT NULL
)
SELECT *
FROM (
  SELECT change, disk, path, old_size_bytes, new_size_bytes FROM differences
  UNION ALL
  SELECT 'not compared', disk, NULL, NULL, NULL FROM ends WHERE NOT coalesce(old_date < new_date, false)
) changes
ORDER BY CASE WHEN path IS NULL THEN 0 WHEN change = 'suspect' THEN 1 ELSE 2 END, disk, path, change
