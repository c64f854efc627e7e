-- What takes the space, by disk? The sums are decimals, since a few sparse files can overflow a BIGINT.
SELECT disk, sum(CAST(used_bytes AS DECIMAL(28))) AS total_bytes, count(*) AS entry_count
FROM space
GROUP BY disk
ORDER BY total_bytes DESC, disk
