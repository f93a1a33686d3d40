//! Runs a container once for each chance of each fault, and checks that it closes what it opened.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};

use di_core::Error;

use crate::part::{EVENTS, assert_all_dropped};
use crate::spec::Spec;
use crate::trial::{Fault, TRIAL, Trial, strikes};

type Step<T> = Pin<Box<dyn Future<Output = Result<T, Error>>>>;
type Method<T> = Box<dyn Fn() -> Step<T>>;

/// A container or a scope.
pub struct Opened {
    look_up_all: Method<()>,
    shut_down: Method<()>,
    open_scope: Option<Method<Opened>>,
}

impl Opened {
    pub fn new<R: 'static>(
        realm: R,
        look_up_all: fn(Rc<R>) -> Step<()>,
        shut_down: fn(Rc<R>) -> Step<()>,
        open_scope: Option<fn(Rc<R>) -> Step<Opened>>,
    ) -> Self {
        fn bound<R: 'static, T: 'static>(realm: &Rc<R>, method: fn(Rc<R>) -> Step<T>) -> Method<T> {
            let realm = Rc::clone(realm);
            Box::new(move || method(Rc::clone(&realm)))
        }
        let realm = Rc::new(realm);
        let open_scope = open_scope.map(|method| bound(&realm, method));
        Self { look_up_all: bound(&realm, look_up_all), shut_down: bound(&realm, shut_down), open_scope }
    }
}

/// For `build_until`.
pub fn deadline() -> impl Future<Output = ()> {
    poll_fn(|_| if strikes(Fault::Stop) { Poll::Ready(()) } else { Poll::Pending })
}

pub fn inject_everywhere(specs: &[Spec], build: fn() -> Step<Opened>) {
    let mut trials = 0;
    for fault in [Fault::Error, Fault::Panic, Fault::Cancellation, Fault::Stop] {
        for chance in 0.. {
            TRIAL.set(Trial { plan: Some((fault, chance)), ..Trial::default() });
            let mut abandoned = Vec::new();
            live(build(), false, &mut abandoned);
            let (trial, _) = (TRIAL.take(), EVENTS.take());
            check(specs, &trial, &abandoned, &format!("{fault:?} at chance {chance}"));
            assert_all_dropped();
            if !trial.has_struck {
                break;
            }
            trials += 1;
        }
    }
    assert!(trials > 0);
}

/// `abandoned` gets `is_scope` if the realm's `build()` panics or is dropped.
fn live(build: Step<Opened>, is_scope: bool, abandoned: &mut Vec<bool>) {
    let realm = match drive(build) {
        Some(Ok(realm)) => realm,
        Some(Err(_)) => return,
        None => return abandoned.push(is_scope),
    };
    if let Some(open_scope) = &realm.open_scope {
        live(open_scope(), true, abandoned);
    }
    if !matches!(drive(with_stop((realm.look_up_all)(), (realm.shut_down)())), Some(Ok(()))) {
        drive((realm.look_up_all)());
    }
    // After a panic or a cancellation, the next call goes on.
    assert!(drive((realm.shut_down)()).or_else(|| drive((realm.shut_down)())).is_some());
}

/// If a stop strikes while the lookups wait, the shutdown runs beside them.
fn with_stop(lookups: Step<()>, shutdown: Step<()>) -> Step<()> {
    let (mut steps, mut shutdown) = (vec![lookups], Some(shutdown));
    Box::pin(poll_fn(move |context| {
        let mut outcome = Ok(());
        steps.retain_mut(|step| step.as_mut().poll(context).map(|ended| outcome = ended).is_pending());
        if let Some(mut shutdown) = shutdown.take_if(|_| !steps.is_empty() && strikes(Fault::Stop)) {
            TRIAL.with_borrow_mut(|trial| trial.is_stopping = true);
            steps.extend(shutdown.as_mut().poll(context).is_pending().then_some(shutdown));
        }
        if steps.is_empty() { Poll::Ready(outcome) } else { Poll::Pending }
    }))
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// `None` if it panics or is cancelled.
fn drive<T>(mut step: Step<T>) -> Option<Result<T, Error>> {
    let woken = Arc::new(Woken(AtomicBool::new(false)));
    let waker = Waker::from(Arc::clone(&woken));
    loop {
        match catch_unwind(AssertUnwindSafe(|| step.as_mut().poll(&mut Context::from_waker(&waker)))) {
            Ok(Poll::Ready(outcome)) => return Some(outcome),
            Ok(Poll::Pending) if strikes(Fault::Cancellation) => return None,
            Ok(Poll::Pending) => assert!(woken.0.swap(false, Relaxed), "it hangs: {:?}", TRIAL.take()),
            Err(payload) => {
                // Once the injected one has cost a part of a tuple, the retry panics too.
                let is_due =
                    TRIAL.with_borrow(|trial| trial.has_struck && matches!(trial.plan, Some((Fault::Panic, _))));
                assert!(is_due, "{payload:?}");
                return None;
            }
        }
    }
}

fn check(specs: &[Spec], trial: &Trial, abandoned: &[bool], when: &str) {
    for (number, instance) in trial.instances.iter().enumerate() {
        let (spec, position) = (&specs[instance.position], instance.position);
        let times = trial.closed.iter().filter(|closed| **closed == number).count();
        let is_excused = instance.is_late || (spec.shutdown == 2 && abandoned.contains(&spec.is_scoped));
        let is_right = times == usize::from(spec.shutdown > 0) || (times == 0 && is_excused);
        assert!(is_right, "{when}: {position} was closed {times} times: {spec:?}");
    }
    for (rank, &user) in trial.closed.iter().enumerate().filter(|(_, user)| !trial.instances[**user].is_late) {
        let mut below = trial.instances[user].needs.clone();
        while let Some(need) = below.pop() {
            let [user, dependency] = [user, need].map(|number| trial.instances[number].position);
            assert!(!trial.closed[..rank].contains(&need), "{when}: {dependency} was closed before its user {user}");
            below.extend(&trial.instances[need].needs);
        }
    }
}
