-- What has too many copies in the fleet? Parameter: copies, the most that are wanted. "where" lists them by their digest.
-- Hard links are one copy. Empty files, and those with a doubt, are left out.
WITH files AS (
  SELECT algorithm, digest, size_bytes, min(path) AS path, CASE WHEN file_id IS NULL THEN count(*) ELSE 1 END AS file_count
  FROM latest
  WHERE digest IS NOT NULL AND size_bytes > 0 AND doubt IS NULL
  GROUP BY algorithm, digest, size_bytes, disk, file_id
),
contents AS (
  SELECT digest, size_bytes, min(path) AS example_path, CAST(sum(file_count) AS BIGINT) AS copy_count
  FROM files
  GROUP BY algorithm, digest, size_bytes
)
SELECT lower(hex(contents.digest)) AS digest, example_path, size_bytes, copy_count,
  CAST(size_bytes AS DECIMAL(19)) * CAST(copy_count - copies AS DECIMAL(12)) AS spare_bytes
FROM contents CROSS JOIN parameters
WHERE copy_count > copies
ORDER BY spare_bytes DESC, digest
