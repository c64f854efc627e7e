-- What is large and old? Parameters: bytes, the least size, and days, the least time from its last change to its export.
SELECT disk, path, size_bytes, CAST(modified AS DATE) AS modified_on
FROM latest CROSS JOIN parameters
WHERE type = 'file' AND size_bytes >= bytes AND CAST(modified AS DATE) <= date - days
ORDER BY size_bytes DESC, disk, path
