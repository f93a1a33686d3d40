CREATE TABLE IF NOT EXISTS articles (
    id INTEGER PRIMARY KEY,
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    published TEXT NOT NULL
);

INSERT OR IGNORE INTO articles VALUES
    (1, 'Controllers are services', 'A compiler pass reads their route tags. Two with one route fail the build.', '2025-01-10'),
    (2, 'Listeners wait for their event', 'The dispatcher holds a lazy handle to each, and builds none at start-up.', '2025-02-14'),
    (3, 'A cache for Arc<dyn Repository>', 'In prod, a decorator wraps the repository. Its users never notice.', '2025-03-21');
