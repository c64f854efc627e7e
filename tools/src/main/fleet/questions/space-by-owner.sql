-- What takes the space, by the owner of regular files? It is null for snapshots without a companion file.
SELECT owner, sum(CAST(used_bytes AS DECIMAL(28))) AS total_bytes, count(*) AS file_count
FROM space
WHERE type = 'file'
GROUP BY owner
ORDER BY total_bytes DESC, owner NULLS LAST
