//! The web worker that reads users' files and writes exports: a [`Reader`] behind messages.

use super::blobs::WorkerBlobs;
use super::serve::{post, serve};
use super::{Envelope, Purpose};
use crate::reader::{ReadProgress, Reader};

pub fn serve_reader() {
    let mut reader = Reader::new(WorkerBlobs);
    serve(move |request, number| {
        let mut last_percent = -1;
        let mut progress = |file: &str, share: f64| {
            let percent = (share * 100.0) as i32;
            if std::mem::replace(&mut last_percent, percent) != percent {
                post(&Envelope::new(Purpose::Progress(number), &ReadProgress { file: file.to_owned(), share }));
            }
        };
        Envelope::new(Purpose::Reply(number), &reader.answer(request, &mut progress))
    });
}
