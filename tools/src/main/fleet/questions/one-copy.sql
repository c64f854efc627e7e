-- What has only one known copy in the fleet? A file whose digest is pending, or of another algorithm, could be a second.
-- "uncompared" counts those that have the right size. Where it is 0, the copy is certainly the only one.
WITH unknown_files AS (
  SELECT known.algorithm, size_bytes, count(*) AS file_count
  FROM latest
  CROSS JOIN (SELECT DISTINCT algorithm FROM latest WHERE algorithm IS NOT NULL) known
  WHERE type = 'file' AND latest.algorithm IS DISTINCT FROM known.algorithm
  GROUP BY known.algorithm, size_bytes
)
SELECT first_disk AS disk, first_path AS path, contents.size_bytes, coalesce(file_count, 0) AS uncompared
FROM contents
LEFT JOIN unknown_files
  ON contents.algorithm = unknown_files.algorithm AND contents.size_bytes = unknown_files.size_bytes
WHERE copy_count = 1
ORDER BY contents.size_bytes DESC, disk, path
