//! Who may ask `view`, and what it will touch. `view/tests` drives its page in a browser.

use crate::support::{Scratch, cores};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

struct Served {
    child: Child,
    host: String,
}

impl Served {
    fn new(scratch: &Scratch, arguments: &str) -> Self {
        let mut child = scratch
            .command(&format!("rastergate view --no-open {arguments}"))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, host: address.strip_prefix("http://").unwrap().trim_end_matches('/').into() }
    }

    fn send(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        write!(
            stream,
            "{line} HTTP/1.1\r\n{headers}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn ask(&self, question: Value, draft: Value) -> (u16, String) {
        let headers =
            format!("Host: {0}\r\nOrigin: http://{0}\r\nContent-Type: application/json", self.host);
        self.send(
            "POST /ask",
            &headers,
            &json!({ "question": question, "draft": draft }).to_string(),
        )
    }

    #[track_caller]
    fn answer(&self, question: Value) -> Value {
        let (status, text) = self.ask(question, json!({}));
        assert_eq!(status, 200, "{text}");
        serde_json::from_str(&text).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn only_its_own_page_is_answered() {
    let served = Served::new(&Scratch::new(), "");
    let (host, question) = (&served.host, r#"{"question":{"ask":"version"}}"#);
    assert!(host.starts_with("127.0.0.1:"));
    let kind = "Content-Type: application/json";
    for (headers, status) in [
        (format!("Host: {host}\r\n{kind}"), 200),
        (format!("Host: localhost:9\r\nOrigin: http://localhost:9\r\n{kind}"), 200),
        (format!("Host: other.example\r\n{kind}"), 403),
        (format!("Host: localhost.other.example:80\r\n{kind}"), 403),
        (format!("Host: {host}\r\nOrigin: http://other.example\r\n{kind}"), 403),
        (format!("Host: {host}\r\nOrigin: http://127.0.0.1:1\r\n{kind}"), 403),
        (format!("Host: {host}\r\nOrigin: null\r\n{kind}"), 403),
        (format!("Host: {host}\r\nContent-Type: text/plain"), 415),
    ] {
        assert_eq!(served.send("POST /ask", &headers, question).0, status, "{headers}");
    }
    assert_eq!(served.send("GET /", "Host: other.example", "").0, 403);
    assert_eq!(
        served.send("POST /ask", &format!("Host: {host}\r\n{kind}"), &" ".repeat(2 << 20)).0,
        413
    );
}

#[test]
fn it_touches_no_file_but_the_scenes() {
    let scratch = Scratch::new();
    scratch.write("a.toml", "").write("b.toml", "frames = 2").write("b.txt", "private");
    let served = Served::new(&scratch, "a.toml");
    for path in ["/a.toml", "/b.txt", "/../b.txt"] {
        assert_eq!(
            served.send(&format!("GET {path}"), &format!("Host: {}", served.host), "").0,
            404
        );
    }
    let look = json!({ "ask": "look", "frame": 0 });
    let (status, text) = served.ask(look.clone(), json!({ "settings": { "font": "b.txt" } }));
    assert!(status == 422 && text.contains("cannot name a file"), "{text}");
    assert!(served.ask(look.clone(), json!({ "example": "b.toml" })).1.contains(r#""frames":1,"#));

    let (stamp, draft) =
        (served.answer(look)["stamps"]["scene"].clone(), json!({ "settings": { "frames": "3" } }));
    let save = || served.ask(json!({ "ask": "save_scene", "stamp": stamp }), draft.clone()).0;
    assert_eq!((save(), scratch.read("a.toml")), (200, "frames = 3\n".into()));
    scratch.write("a.toml", "frames = 4");
    assert_eq!((save(), scratch.read("a.toml")), (409, "frames = 4".into()));
    assert_eq!(scratch.names(""), ["a.toml", "b.toml", "b.txt"]);
}

#[test]
fn every_core_with_a_picture_gets_its_controls_and_a_line() {
    for core in cores().filter(|core| *core != "i2c_target") {
        let scratch = Scratch::new();
        let (served, listed) = (
            Served::new(&scratch, core),
            scratch.run(&format!("rastergate list {core} --json")).json(),
        );
        let look = served.answer(json!({ "ask": "look", "frame": 0 }));
        let names = |list: &Value| {
            Vec::from_iter(list.as_array().unwrap().iter().map(|it| it["name"].clone()))
        };
        let lacking = Vec::from_iter(
            names(&listed["parameters"])
                .into_iter()
                .filter(|name| !names(&look["settings"]).contains(name) && name != "contents"),
        );
        assert!(lacking.is_empty(), "{core}: {lacking:?}");
        let last = look["size"][1].as_u64().unwrap() - 1;
        for row in [0, last] {
            let line = served.answer(json!({ "ask": "line", "frame": 0, "row": row }));
            assert!(names(&line["traces"]).ends_with(&names(&listed["outputs"])), "{core}");
        }
        assert_eq!(
            served.ask(json!({ "ask": "line", "frame": 0, "row": last + 1 }), json!({})).0,
            422
        );
    }
}

#[test]
fn what_cannot_be_served_is_refused_at_once() {
    let scratch = Scratch::new();
    let taken = Served::new(&scratch, "");
    let port = taken.host.rsplit(':').next().unwrap();
    for (arguments, cause) in [
        ("nothing.toml".into(), "nothing.toml: is no file"),
        (format!("--port {port}"), "cannot be used"),
        ("monitor --chip ms6464".into(), "is for a capture"),
    ] {
        let ran = scratch.run(&format!("rastergate view --no-open {arguments}")).exits(2);
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}
