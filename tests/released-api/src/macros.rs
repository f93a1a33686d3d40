//! The notation of the listing. Bounds stand in square brackets, where a macro can pass them on unparsed.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// Short for all five.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// `Type: Trait, Trait where [T: Bound];` holds for every `T` that the brackets declare.
macro_rules! implements {
    ($($type:ty: $($trait:path),+ $(where [$($generics:tt)+])?;)+) => {$(
        const _: () = {
            fn released<$($($generics)+)?>(value: $type) -> impl $($trait +)+ Sized {
                value
            }
        };
    )+};
}

/// Each function in an `impl` block exists with that signature, for all types that meet the bounds.
macro_rules! methods {
    () => {};
    (impl<$($generic:ident),+> $type:ty $(where [$($bounds:tt)+])? { $($functions:tt)+ } $($rest:tt)*) => {
        methods!(@block [$($generic),+] $type, [$($($bounds)+)?] $($functions)+);
        methods!($($rest)*);
    };
    (impl $type:ty { $($functions:tt)+ } $($rest:tt)*) => {
        methods!(@block [] $type, [] $($functions)+);
        methods!($($rest)*);
    };
    (@block $generics:tt $type:ty, $bounds:tt
        $(fn $name:ident $(<$($own:ident),+>)? ($($inputs:tt)*) $(-> $result:ty)? $(where $own_bounds:tt)?;)+
    ) => {$(
        methods!(@function $generics $type, $bounds $name [$($($own),+)?] ($($inputs)*) [$($result)?] $($own_bounds)?);
    )+};
    (@function [$($generic:tt)*] $type:ty, [$($bounds:tt)*]
        $name:ident [$($own:tt)*] ($($inputs:tt)*) [$($result:ty)?] $([$($own_bounds:tt)+])?
    ) => {
        // A trait gives the signature its `Self`, and the lifetimes that a method elides.
        const _: () = {
            trait Released<$($generic)*>: Sized where $($bounds)* {
                fn released<$($own)*>($($inputs)*) -> Option<methods!(@result $($result)?)>
                where $($($own_bounds)+)?;
            }

            impl<$($generic)*> Released<$($generic)*> for $type where $($bounds)* {
                fn released<$($own)*>($($inputs)*) -> Option<methods!(@result $($result)?)>
                where $($($own_bounds)+)? {
                    let arguments = methods!(@arguments $($inputs)*);
                    let result = Some($crate::macros::Call::call_with(Self::$name::<$($own)*>, arguments));
                    result
                }
            }
        };
    };
    (@result) => { () };
    (@result $result:ty) => { $result };
    (@arguments $($name:ident: $type:ty),*) => { ($($name,)*) };
    (@arguments &mut $self:ident $(, $name:ident: $type:ty)*) => { ($self, $($name,)*) };
    (@arguments $(&)? $self:ident $(, $name:ident: $type:ty)*) => { ($self, $($name,)*) };
}

/// A call without coercions. A plain one would still compile if a `&str` became a `&String`.
pub trait Call<Arguments> {
    type Result;

    fn call_with(self, arguments: Arguments) -> Self::Result;
}

macro_rules! calls {
    ($(($($argument:ident: $type:ident),*))+) => {$(
        impl<F: FnOnce($($type),*) -> R, R, $($type),*> Call<($($type,)*)> for F {
            type Result = R;

            fn call_with(self, ($($argument,)*): ($($type,)*)) -> R {
                self($($argument),*)
            }
        }
    )+};
}

calls!(() (a: A) (a: A, b: B) (a: A, b: B, c: C) (a: A, b: B, c: C, d: D));
