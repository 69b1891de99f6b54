<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="org.example.viewer">

    <uses-sdk android:targetSdkVersion="34" />

    <queries>
        <package android:name="org.example.mail" />
    </queries>
</manifest>
