//! CSV files, by the names in their headers and by `--columns`.

use crate::support::{READ, WRITE, assert_fails, read};

#[test]
fn tables_of_many_shapes_give_the_same_requests() {
    for (text, settings) in [
        ("time_us,op,offset,size\n0,R,8192,4096\n15,W,512,1024", ""),
        (
            "Size (sectors);LBA;Time (ms);Type\n8;16;1;read\n2;1;1.015;write",
            "",
        ),
        (
            ",ts,rwbs,sector,len\n0,0.0,RA,0x10,4096\n1,1.5e-05,WS,1,1024",
            "",
        ),
        (
            "time\tnote\top\toffset\tIO size\n0\ta b\t28\t8192\t4096\n15\t\t2A\t512\t1024",
            "",
        ),
        (
            "time,who,op,offset,size,why\n0,\"a, \"\"b\"\"\",r,8192,4096,\n15,,w,512,1024,x",
            "",
        ),
        ("time op offset size\n0  r 8192 4096\n15 w  512 1024", ""),
        // These two have the shapes of DiskSim and SPC rows.
        (
            "#time,disk,offset,size,write\n0,1,8192,4096,0\n15,1,512,1024,1",
            "",
        ),
        (
            "device,offset,size,op,time\n1,8192,4096,r,0\n1,512,1024,w,15",
            "",
        ),
        (
            "t,k,lba,n\n0,1,16,8\n15,0,1,2",
            "columns=time=T,read=k,offset=lba,sectors=n",
        ),
        (
            "at_ns,time,op,offset,size\n0,9,r,8192,4096\n15000,9,w,512,1024",
            "columns=time=at_ns",
        ),
        (
            "eu,sda,read,8192,4096,0\neu,sda,write,512,1024,15",
            "columns=op=3,offset=4,size=5,time=6",
        ),
        (
            "time,op,lba,size\n0,r,8192,4096\n150,w,512,1024",
            "sector-size=1 time-unit=100ns",
        ),
    ] {
        let expected = [(0, 0, 8192, 4096, READ), (15_000, 0, 512, 1024, WRITE)];
        assert_eq!(read(&[text], settings).0, expected, "{text}");
    }
}

#[test]
fn the_notes_give_the_columns_and_the_unit() {
    let notes = |text| read(&[text], "").1.notes()[0].to_string();
    assert_eq!(
        notes("time_ms,op,lba,size,x\n0,r,0,512,"),
        "a: csv format, time in ms; columns time=time_ms,op=op,sector=lba,size=size"
    );
    let dated = notes("time,op,lba,size\n1577808000123,r,0,512");
    assert!(dated.contains("time in ms (assumed"), "{dated}");
}

#[test]
fn a_column_may_be_said_to_be_absent() {
    let (requests, _) = read(
        &["offset,size\n0,512\n512,512"],
        "columns=time=none,op=none",
    );
    assert_eq!(requests, [(0, 0, 0, 512, READ), (0, 0, 512, 512, READ)]);
}

#[test]
fn what_a_table_leaves_open_is_asked_for() {
    for (text, settings, part) in [
        (
            "when,op,offset,size\n0,r,0,512",
            "",
            "--columns time=COLUMN (the columns are `when`",
        ),
        (
            "time,op,size,where\n0,r,512,0",
            "format=csv",
            "--columns offset=COLUMN",
        ),
        (
            "time,op,offset,lba,size\n0,r,0,0,512",
            "",
            "more than one column may hold the offset",
        ),
        (
            "time,op,offset,size\n0,1,0,512",
            "",
            "--columns read=COLUMN or write=COLUMN",
        ),
        (
            "time,op,offset,size\n0,r,0,512",
            "columns=device=vol",
            "for `device` is not there",
        ),
        (
            "0,r,0,512",
            "columns=time=1,op=2,offset=3,size=3",
            "one column for",
        ),
        (
            "time,op,offset,size\n0,r,1,024,512",
            "",
            "a:2: unexpected `512`",
        ),
        (
            "time,op,offset,size\n0,x,0,512",
            "",
            "a:2: the operation `x` is not known",
        ),
    ] {
        assert_fails(text, settings, &[part]);
    }
}

#[test]
fn a_size_is_not_taken_for_bytes_where_its_name_or_its_values_say_otherwise() {
    let (in_sectors, in_kib) = (
        "time,op,lba,len\n0,r,0,8",
        "time,op,offset,size (KB)\n0,r,0,4",
    );
    assert_fails(
        in_sectors,
        "",
        &["8 in the column `len` is no whole sector"],
    );
    assert_fails(
        in_kib,
        "columns=size=4",
        &["is not in bytes", "--sector-size"],
    );
    assert_fails(
        "time,op,offset_kb,size_kb\n0,R,0,4",
        "",
        &["no column is known to hold the offset"],
    );

    let size = |text, settings| read(&[text], settings).0[0].3;
    assert_eq!(size(in_sectors, "columns=sectors=len"), 4096);
    assert_eq!(size(in_sectors, "columns=size=len"), 8);
    assert_eq!(size(in_kib, "columns=sectors=4 sector-size=1KiB"), 4096);
}
