-- What has too many copies in the fleet? Parameter: copies, the most that are wanted. "where" lists them by their digest.
SELECT lower(hex(contents.digest)) AS digest, first_path AS example_path, size_bytes, copy_count,
  CAST(size_bytes AS DECIMAL(19)) * CAST(copy_count - copies AS DECIMAL(12)) AS spare_bytes
FROM contents CROSS JOIN parameters
WHERE copy_count > copies
ORDER BY spare_bytes DESC, digest
