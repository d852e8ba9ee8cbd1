<shelf><book id="a"/><book id="b"/></shelf>
