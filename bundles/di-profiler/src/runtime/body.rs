//! A response's body, whose end sets the late collectors going.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::body::{Body, Bytes, HttpBody};
use http_body::{Frame, SizeHint};

use super::observation::Observation;

pub struct Observed {
    inner: Body,
    /// It is dropped before the last bytes are handed over, so that whoever has read them can wait for the collectors.
    observation: Option<Observation>,
    is_copied: bool,
}

impl Observed {
    /// With `is_copied`, the observation gets the body as its HTML.
    pub fn body(inner: Body, observation: Observation, is_copied: bool) -> Body {
        if inner.is_end_stream() { inner } else { Body::new(Self { inner, observation: Some(observation), is_copied }) }
    }
}

impl HttpBody for Observed {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let Self { inner, observation, is_copied } = self.get_mut();
        let Some(open) = observation else { return Pin::new(inner).poll_frame(context) };
        let frame = ready!(open.span().in_scope(|| Pin::new(&mut *inner).poll_frame(context)));
        if let Some(bytes) = frame.as_ref().and_then(|it| it.as_ref().ok()?.data_ref()).filter(|_| *is_copied) {
            open.note_html(bytes);
        }
        if !matches!(frame, Some(Ok(_))) || inner.is_end_stream() {
            *observation = None;
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.inner.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.inner.size_hint()
    }
}
