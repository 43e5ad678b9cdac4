-- Postgres runs this once, when its volume is empty. POSTGRES_USER has already made `kaitsu`.
CREATE DATABASE temporal;
CREATE DATABASE temporal_visibility;
CREATE DATABASE sandbox;
