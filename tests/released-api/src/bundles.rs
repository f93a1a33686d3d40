//! The example bundles' types and traits, by name alone. `build.rs` has those of their `build` feature.

#![expect(unused_imports, reason = "an import is the check")]

mod profiler {
    use profiler_bundle::{
        Collector, EventCollector, Exchange, IndexPage, Mask, Panel, PanelTemplate, ProfilePage, Profiler, Recorder,
        RequestCollector, Row, ServiceCollector, Step, Storage, Stylesheet, Table, TimeCollector, Timeline, web_kernel,
    };
}

mod throttle {
    use throttle_bundle::{Admission, MemoryStore, Policy, RedisStore, Store, Throttle, WhenDown, web_kernel};
}

mod kernel {
    use web_kernel::{
        Argument, Arguments, ClientAddress, Clock, Controller, Dispatcher, HttpError, Kernel, Listener, ListenerEntry,
        LogLayer, Logging, Login, LoginAttempted, LoginFailed, LoginSucceeded, Middleware, PathText, Propagation,
        Registration, Resolved, Subscriber, SubscriberEntry, Subscriptions, SystemClock, ValueResolver, async_trait,
    };
}
