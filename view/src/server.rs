//! HTTP on the loopback address: who may ask, and the page's own files.

use crate::Viewer;
use crate::api::{Api, Question, Refusal};
use crate::draft::Draft;
use oxhttp::model::header::{CONTENT_TYPE, HOST, ORIGIN};
use oxhttp::model::{Body, HeaderMap, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};
use rastergate_sim::Error;
use serde::Deserialize;
use std::io::Read;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};

/// Room for every glyph and every cell.
const MOST_BODY_BYTES: u64 = 1 << 20;
const JSON: &str = "application/json";
/// The page loads nothing from elsewhere, and no other page can hold it in a frame.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! files {
($($name:literal)*) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files!(
    "index.html" "icon.svg" "theme.css" "exhibit.css" "layout.css" "panels.css" "wipe.js" "main.js" "api.js"
    "dom.js" "store.js" "examples.js" "notices.js" "screen.js" "transport.js" "probe.js" "scope.js"
    "tabs.js" "registers.js" "settings.js" "text.js" "steps.js" "font.js" "verify.js" "saving.js"
);

#[derive(Deserialize)]
struct Asked {
    question: Question,
    #[serde(default)]
    draft: Draft,
}

/// A page that is being served.
pub struct Serving {
    address: SocketAddr,
    server: ListeningServer,
}

impl Serving {
    /// What to open in a browser.
    pub fn address(&self) -> String {
        format!("http://{}/", self.address)
    }

    /// Serves until the program ends.
    pub fn wait(self) -> Result<(), Error> {
        self.server.join().map_err(Error::input)
    }
}

impl Viewer {
    /// Serves the page on 127.0.0.1. Port 0 takes any that is free.
    pub fn serve(self, port: u16) -> Result<Serving, Error> {
        let taken = |cause| Error::input(format!("port {port} cannot be used: {cause}"));
        // The server does not say which port it got, so a free one is found first.
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .and_then(|it| it.local_addr())
            .map_err(taken)?;
        let threads = rayon::current_num_threads();
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::input)?;
        let api = Api::new(self, threads);
        let server = Server::new(move |request| {
            let (status, kind, body) = match route(request, |asked| answer(&api, &pool, asked)) {
                Ok((kind, body)) => (StatusCode::OK, kind, body),
                Err(Refusal(status, text)) => (status, "text/plain", text),
            };
            let response = Response::builder()
                .status(status)
                .header(CONTENT_TYPE, format!("{kind}; charset=utf-8"))
                .header("Content-Security-Policy", POLICY)
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-store");
            response.body(body.into()).expect("the headers are valid")
        });
        Ok(Serving { address, server: server.bind(address).spawn().map_err(taken)? })
    }
}

fn answer(
    api: &Api,
    pool: &rayon::ThreadPool,
    Asked { question, draft }: Asked,
) -> Result<String, Refusal> {
    let is_quick = matches!(question, Question::Version | Question::Verdict);
    let answer = || api.answer(question, &draft);
    Ok(if is_quick { answer() } else { pool.install(answer) }?.to_string())
}

/// Another site can reach the loopback address through its visitor's browser, but then its name is in `Host` or in
/// `Origin`. Any port is taken, since SSH may forward another.
fn is_our_own(headers: &HeaderMap) -> bool {
    let Some(host) = headers.get(HOST).and_then(|host| host.to_str().ok()) else { return false };
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].contains(&name)
        && headers.get(ORIGIN).is_none_or(|origin| *origin == format!("http://{host}"))
}

/// Gives the kind of the answer, and its text.
fn route(
    request: &mut Request<Body>,
    answer: impl FnOnce(Asked) -> Result<String, Refusal>,
) -> Result<(&'static str, String), Refusal> {
    let refuse = |status, text: &str| Refusal(status, text.into());
    if !is_our_own(request.headers()) {
        return Err(refuse(StatusCode::FORBIDDEN, "only rastergate's own page may ask"));
    }
    let name = match request.uri().path().trim_start_matches('/') {
        "" => "index.html",
        name => name,
    };
    if let Some((name, text)) =
        FILES.iter().find(|(own, _)| *own == name && request.method() == Method::GET)
    {
        let kinds = [(".html", "text/html"), (".css", "text/css"), (".svg", "image/svg+xml")];
        let kind = kinds
            .iter()
            .find(|(ending, _)| name.ends_with(ending))
            .map_or("text/javascript", |(_, kind)| kind);
        return Ok((kind, (*text).into()));
    } else if name != "ask" || request.method() != Method::POST {
        return Err(refuse(StatusCode::NOT_FOUND, "there is no such page"));
    } else if request.headers().get(CONTENT_TYPE).is_none_or(|kind| kind != JSON) {
        // No form of another site can send this kind.
        return Err(refuse(StatusCode::UNSUPPORTED_MEDIA_TYPE, "a question is JSON"));
    }
    let mut body = Vec::new();
    let bad = |cause: &dyn std::fmt::Display| {
        Refusal(StatusCode::BAD_REQUEST, format!("the question cannot be read: {cause}"))
    };
    if request
        .body_mut()
        .take(MOST_BODY_BYTES + 1)
        .read_to_end(&mut body)
        .map_err(|cause| bad(&cause))? as u64
        > MOST_BODY_BYTES
    {
        return Err(refuse(StatusCode::PAYLOAD_TOO_LARGE, "a question has at most 1 MiB"));
    }
    Ok((JSON, answer(serde_json::from_slice(&body).map_err(|cause| bad(&cause))?)?))
}
