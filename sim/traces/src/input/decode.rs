//! From stored bytes to UTF-8 text: decompression, then transcoding, both chosen by content.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

pub(super) type Stream = Box<dyn Read + Send>;

/// Enough leading bytes to tell every signature below.
const SIGNATURE_BYTES: u64 = 4;

/// Wraps `stored` in whatever decoders it needs. Plain 8-bit text passes through untouched.
pub(super) fn decode(stored: Stream) -> io::Result<Stream> {
    transcode(decompress(stored)?)
}

fn decompress(stream: Stream) -> io::Result<Stream> {
    let (signature, stream) = peek(stream)?;
    match signature[..] {
        [0x1f, 0x8b, ..] => Ok(Archive::boxed("gzip", MultiGzDecoder::new(stream))),
        // A zstd file opens with a data frame or, from pzstd, with a skippable one.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            Ok(Archive::boxed("zstd", zstd::Decoder::new(stream)?))
        }
        [0xfd, b'7', b'z', b'X'] => Err(unsupported_archive("an xz file")),
        [b'B', b'Z', b'h', b'1'..=b'9'] => Err(unsupported_archive("a bzip2 file")),
        [0x04, 0x22, 0x4d, 0x18] => Err(unsupported_archive("an lz4 file")),
        [b'7', b'z', 0xbc, 0xaf] => Err(unsupported_archive("a 7z archive")),
        [b'P', b'K', 3, 4] => Err(unsupported_archive("a zip archive or a spreadsheet")),
        _ => Ok(stream),
    }
}

fn unsupported_archive(kind: &str) -> io::Error {
    io::Error::other(format!(
        "this is {kind}; give the text itself, plain or compressed with gzip or zstd"
    ))
}

fn transcode(stream: Stream) -> io::Result<Stream> {
    let (signature, stream) = peek(stream)?;
    let encoding = match signature[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(io::Error::other(
                "the text is UTF-32; save the file as UTF-8",
            ));
        }
        // Without a byte-order mark, UTF-16 shows as ASCII with a zero in every other byte.
        [0xff, 0xfe, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~'] => UTF_16BE,
        _ => return Ok(stream),
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(Some(encoding)).build(stream)))
}

/// The first bytes of `stream`, and a stream that still starts with them.
fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut signature = Vec::new();
    (&mut stream)
        .take(SIGNATURE_BYTES)
        .read_to_end(&mut signature)?;
    Ok((
        signature.clone(),
        Box::new(Cursor::new(signature).chain(stream)),
    ))
}

/// A decompressor whose errors say what is wrong with the file.
struct Archive<R> {
    kind: &'static str,
    decoder: R,
}

impl<R: Read + Send + 'static> Archive<R> {
    fn boxed(kind: &'static str, decoder: R) -> Stream {
        Box::new(Self { kind, decoder })
    }
}

impl<R: Read> Read for Archive<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let kind = self.kind;
        self.decoder.read(buffer).map_err(|error| {
            io::Error::other(match error.kind() {
                ErrorKind::UnexpectedEof => format!("the {kind} data is truncated"),
                _ => format!("cannot decompress the {kind} data: {error}"),
            })
        })
    }
}
