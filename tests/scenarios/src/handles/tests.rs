use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn a_handle_builds_nothing_until_it_is_used() {
    let container = container();
    let console = container.console();
    assert_eq!(console.commands.keys().collect::<Vec<_>>(), ["z", "a"]);
    assert!(console.commands.has("a") && !console.commands.has("b") && console.absent.is_none());
    assert_eq!(journal::take(), [""; 0]);

    assert!(Arc::ptr_eq(&console.lazy.get().unwrap(), &console.commands.get("a").unwrap()));
    assert_eq!(console.each[1].get().unwrap().name(), "second");
    assert_eq!(journal::take(), ["second"]);
}

#[test]
fn a_provider_makes_a_new_instance_each_time() {
    let container = container();
    let console = container.console();
    assert_eq!([console.buffers.get().unwrap().name(), console.boxed.get().unwrap().name()], ["buffer"; 2]);
    assert_eq!(journal::count("buffer"), 2);
}

#[test]
fn an_unknown_key_lists_the_known_ones() {
    let error = container().console().commands.get("b").err().unwrap();
    assert_eq!(error.to_string(), "the locator has no service with the key `b`; it has `z`, `a`");
}

#[test]
fn a_handle_into_an_unfinished_cycle_fails_and_never_waits() {
    let container = container();
    for error in &container.hen().1 {
        assert!(error.as_ref().unwrap().to_string().contains("cycle that is still being constructed"));
    }
    assert!(Arc::ptr_eq(&container.hen().0.get().unwrap().0, container.hen()));
    assert_eq!(container.listener().0.as_ref().unwrap().service(), Some("listener"));
}

#[test]
fn other_threads_wait_their_turn_in_a_cycle() {
    let container = container();
    let dispatcher = container.dispatcher();
    let built: usize = std::thread::scope(|scope| {
        let threads = [(); 4].map(|()| scope.spawn(|| dispatcher.0.get().map(|_| journal::count("listener"))));
        threads.into_iter().map(|thread| thread.join().unwrap().unwrap()).sum()
    });
    assert_eq!(built, 1);
}

#[test]
fn a_cycle_does_not_leak_and_its_handles_say_that_the_container_is_gone() {
    let container = container();
    let (hen, egg) = (Arc::downgrade(container.hen()), container.hen().0.clone());
    egg.get().unwrap();
    drop(container);
    assert!(hen.upgrade().is_none());
    assert!(egg.get().err().unwrap().to_string().contains("has been dropped"));
}

#[test]
fn a_service_with_handles_is_made_without_a_container() {
    let command = || Ok(Command::new("by hand".to_owned()));
    let console = Console {
        lazy: Lazy::new(move || Ok(Arc::new(command()?) as Arc<dyn Run>)),
        buffers: Provider::new(command),
        boxed: Provider::new(|| Err(Error::new("none left"))),
        commands: Locator::default(),
        each: vec![Arc::new(Command("ready".to_owned())).into()],
        absent: None,
    };
    assert!(Arc::ptr_eq(&console.lazy.get().unwrap(), &console.lazy.get().unwrap()));
    assert_eq!(console.boxed.get().err().unwrap().to_string(), "none left");
    assert_eq!((console.commands.keys().len(), journal::count("by hand")), (0, 1));
}
