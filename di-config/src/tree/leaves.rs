//! The nodes that hold one value.

use di_source::CollectVec;

use super::shape::{Boolean, Float, Integer, Leaf};
use super::spec::{Bounds, Shape};
use crate::{Node, Value};

impl Node {
    /// Text, a number, a boolean or null.
    pub fn scalar() -> Node<Leaf> {
        Node::of(Shape::Scalar)
    }

    /// Text. A number or a boolean becomes text as it was spelt, so `1.10` stays `1.10`.
    pub fn string() -> Node<Leaf> {
        Node::of(Shape::Text)
    }

    /// `true` or `false`. Null means `true`.
    pub fn boolean() -> Node<Boolean> {
        Node::of(Shape::Boolean)
    }

    /// A whole number.
    pub fn integer() -> Node<Integer> {
        Node::of(Shape::Integer(Bounds::default()))
    }

    /// Any number.
    pub fn float() -> Node<Float> {
        Node::of(Shape::Float(Bounds::default()))
    }

    /// One of these scalars.
    pub fn enumeration(values: impl IntoIterator<Item = impl Into<Value>>) -> Node<Leaf> {
        Node::of(Shape::Enum(values.into_iter().map(Into::into).collect_vec()))
    }

    /// Any value. A later layer replaces it whole.
    pub fn variable() -> Node<Leaf> {
        Node::of(Shape::Variable)
    }
}

impl Node<Leaf> {
    /// Refuses null and empty text. A variable node also refuses `false`, zero, `"0"` and an empty list or map.
    pub fn not_empty(self) -> Self {
        self.with(|spec| spec.is_not_empty = true)
    }
}

macro_rules! with_bounds {
    ($($shape:ident: $number:ty),*) => {$(
        impl Node<$shape> {
            /// The smallest allowed value.
            pub fn min(mut self, min: impl Into<$number>) -> Self {
                if let Shape::$shape(bounds) = &mut self.spec.shape {
                    bounds.min = Some(min.into());
                }
                self
            }

            /// The largest allowed value.
            pub fn max(mut self, max: impl Into<$number>) -> Self {
                if let Shape::$shape(bounds) = &mut self.spec.shape {
                    bounds.max = Some(max.into());
                }
                self
            }
        }
    )*};
}

with_bounds!(Integer: i128, Float: f64);
