pub struct Logger {
    verbose bool,
}
