-- An accounts database as version 1 wrote it on 2026-12-20. It never changes.
-- Session: v-MeN6VB8-evZ0yGfP0qKcMn65ieSAhw61lKQViflLc
-- Token: plb_2cf4fd6e4446_lxl3mZLsqTUjNrdX3cChOpuSbFZm6vXtcfcfGFBDIWo
PRAGMA application_id = 1349283170;
PRAGMA user_version = 1;
CREATE TABLE users (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  login TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  email TEXT NOT NULL,
  role TEXT NOT NULL,
  password TEXT,
  issuer TEXT,
  subject TEXT,
  created INTEGER NOT NULL,
  UNIQUE (issuer, subject)
);
INSERT INTO users VALUES (1, 'admin', 'The admin', 'admin@example.org', 'admin', '$scrypt$ln=15,r=8,p=3$hdfSsXzI1NN8-XOQ8TPpVQ$d5H1qCaMdl3CyDyKELWKGS1-E8a-5p3nYi05tuZdzKI', NULL, NULL, 1797724800000);
INSERT INTO users VALUES (2, 'ci', 'ci', '', 'editor', NULL, NULL, NULL, 1797724800000);
INSERT INTO users VALUES (3, 'engineer', 'The engineer', 'engineer@example.org', 'editor', NULL, 'https://login.example.org', '42', 1797724800000);
CREATE TABLE sessions (
  hash TEXT PRIMARY KEY,
  user INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
  expires INTEGER NOT NULL
);
INSERT INTO sessions VALUES ('818d8cad6407174f8c1800a026e14fefef99ef46e93f7c15b1c53fe1e19f0de8', 1, 1800316800000);
CREATE TABLE tokens (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL UNIQUE,
  user INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
  label TEXT NOT NULL,
  role TEXT NOT NULL,
  created INTEGER NOT NULL,
  expires INTEGER,
  used INTEGER
);
INSERT INTO tokens VALUES ('2cf4fd6e4446', 'c71636089c42aa1b66fc7267efbbeb867254219292d5cb72f863b82ee9744392', 2, 'nightly', 'viewer', 1797724800000, 1805500800000, NULL);
