//! A stream whose end the server learns of, and which it can cut, whoever has it after an upgrade.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::sync::oneshot;

pub struct Socket {
    stream: TcpStream,
    /// `None` once it is cut.
    lifeline: Option<oneshot::Receiver<()>>,
}

impl Socket {
    /// The sender is closed when the socket is dropped. Dropping the sender makes the socket fail.
    pub fn new(stream: TcpStream) -> (Self, oneshot::Sender<()>) {
        let (sender, receiver) = oneshot::channel();
        (Self { stream, lifeline: Some(receiver) }, sender)
    }

    fn unless_cut(&mut self, context: &mut Context<'_>) -> io::Result<Pin<&mut TcpStream>> {
        if self.lifeline.as_mut().is_some_and(|lifeline| Pin::new(lifeline).poll(context).is_pending()) {
            return Ok(Pin::new(&mut self.stream));
        }
        self.lifeline = None;
        Err(io::Error::new(io::ErrorKind::ConnectionAborted, "the server's grace period is over"))
    }
}

impl AsyncRead for Socket {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        self.unless_cut(cx)?.poll_read(cx, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.unless_cut(cx)?.poll_write(cx, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.unless_cut(cx)?.poll_write_vectored(cx, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}
