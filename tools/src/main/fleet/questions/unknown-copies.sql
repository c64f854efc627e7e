-- Which disks have files without a digest? "one-copy", "many-copies" and a search by content cannot see those files.
SELECT disk, count(*) AS file_count, sum(CAST(size_bytes AS DECIMAL(28))) AS total_bytes
FROM latest
WHERE type = 'file' AND digest IS NULL AND size_bytes > 0
GROUP BY disk
ORDER BY total_bytes DESC, disk
