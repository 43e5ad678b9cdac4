-- Only in byte order can the primary key find the keys that start with a prefix.
ALTER TABLE "writes" ALTER COLUMN "key" TYPE TEXT COLLATE "C";
