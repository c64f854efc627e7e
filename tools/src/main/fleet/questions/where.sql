-- Where is this name, or this content? Parameters: name, digest, or both.
SELECT disk, date, path, type, size_bytes, lower(hex(latest.digest)) AS digest, doubt
FROM latest CROSS JOIN parameters
WHERE (parameters.name IS NULL OR latest.name = parameters.name)
  AND (parameters.digest IS NULL OR latest.digest = parameters.digest)
ORDER BY disk, path
