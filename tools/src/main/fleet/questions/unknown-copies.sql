-- Which disks have files without a digest? "one-copy", "many-copies" and a search by content cannot see those files.
SELECT disk, sum(CAST(size_bytes AS DECIMAL(28))) AS total_bytes, count(*) AS file_count
FROM latest
WHERE type = 'file' AND digest IS NULL AND size_bytes > 0
GROUP BY disk
ORDER BY total_bytes DESC, disk
