-- What takes the space, by directory? Parameter: depth. Each entry counts once, for the deepest directory above it
-- that is at most so deep.
SELECT disk, directory, sum(CAST(used_bytes AS DECIMAL(28))) AS total_bytes, count(*) AS entry_count
FROM (
  SELECT disk, used_bytes,
    coalesce(nullif(regexp_extract(
      concat(path, CASE WHEN type = 'directory' THEN '/' ELSE '' END),
      concat('^/?([^/]+/){0,', CAST(depth AS STRING), '}'),
      0), ''), './') AS directory
  FROM space CROSS JOIN parameters
) placed
GROUP BY disk, directory
ORDER BY total_bytes DESC, disk, directory
