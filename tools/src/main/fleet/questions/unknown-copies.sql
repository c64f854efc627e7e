-- Which disks have files without a digest, or with a doubt? "one-copy" and "many-copies" do not count those as copies.
SELECT disk, coalesce(doubt, 'no digest') AS reason, sum(CAST(size_bytes AS DECIMAL(28))) AS total_bytes,
  count(*) AS file_count
FROM latest
WHERE type = 'file' AND (digest IS NULL OR doubt IS NOT NULL) AND size_bytes > 0
GROUP BY disk, doubt
ORDER BY total_bytes DESC, disk, reason
