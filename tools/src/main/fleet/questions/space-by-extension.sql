-- What takes the space, by the extension of regular files? It is null for those without one.
SELECT extension, sum(CAST(used_bytes AS DECIMAL(28))) AS total_bytes, count(*) AS file_count
FROM space
WHERE type = 'file'
GROUP BY extension
ORDER BY total_bytes DESC, extension NULLS LAST
