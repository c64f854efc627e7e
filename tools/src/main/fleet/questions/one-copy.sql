-- What has only one known copy in the fleet? A file whose digest is pending, or of another algorithm, could be a second.
-- So could another name on a disk whose hard links are not known. "uncompared" counts all those that have the right size,
-- and the copies that have a doubt. Hard links are one copy, and empty files are left out.
WITH hashed AS (
  -- A copy with a doubt has no place here, so it adds to the count of names and to nothing else.
  SELECT algorithm, digest, size_bytes,
    CASE WHEN doubt IS NULL THEN disk END AS disk,
    CASE WHEN doubt IS NULL THEN path END AS path,
    CASE WHEN doubt IS NULL THEN file_id END AS file_id
  FROM latest
  WHERE digest IS NOT NULL AND size_bytes > 0
),
lone AS (
  SELECT algorithm, size_bytes, min(disk) AS disk, min(path) AS path,
    count(*) - greatest(count(file_id), 1) AS doubtful_names
  FROM hashed
  GROUP BY algorithm, digest, size_bytes
  HAVING min(hashed.disk) = max(hashed.disk) AND min(file_id) IS NOT DISTINCT FROM max(file_id)
),
unknown_files AS (
  SELECT known.algorithm, size_bytes, count(*) AS file_count
  FROM latest
  CROSS JOIN (SELECT DISTINCT algorithm FROM latest WHERE algorithm IS NOT NULL) known
  WHERE type = 'file' AND latest.algorithm IS DISTINCT FROM known.algorithm
  GROUP BY known.algorithm, size_bytes
)
SELECT disk, path, lone.size_bytes, doubtful_names + coalesce(file_count, 0) AS uncompared
FROM lone
LEFT JOIN unknown_files ON lone.algorithm = unknown_files.algorithm AND lone.size_bytes = unknown_files.size_bytes
ORDER BY lone.size_bytes DESC, disk, path
